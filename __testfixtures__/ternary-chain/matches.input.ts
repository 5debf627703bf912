const [found, all] = [/(a)?b/.exec(blank.id), blank.id.match(/b/g)];
declare const words: string[] | undefined;
show(found ? found[0] : '');
show(all ? all[0] : '');
show(found ? found[1] : ''); // kept: null
show(words ? words[0] : ''); // kept: null
