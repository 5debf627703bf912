import { path, pathOr, map } from 'ramda';
show(path(['buyer', 'address', 'city'], order));
show(path(['lines', 0])(draft));
show(pathOr('none', ['note'], draft));
show(map);
