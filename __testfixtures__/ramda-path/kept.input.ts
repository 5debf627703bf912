import * as R from 'ramda';
show(R.path(['lines', -1], order));
show(R.path(['lines', blank.total], order));
show(R.path(R.__, order));
show(R.path(['id', 3], order)); // kept: result
show(R.pathOr(1, ['total'], order)); // kept: falsy
