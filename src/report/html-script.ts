/** Filters the sites of the HTML report, and draws them a page at a time so that thousands stay quick. */
export const PAGE_SCRIPT = String.raw`
const PAGE = 100;
const byId = (id) => document.getElementById(id);
const sites = JSON.parse(byId('data').textContent);
const list = byId('sites');
let matching = [];

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

// The first line starts in mid-line, so the later ones lose the indentation that they share.
function outdent(code) {
  const indents = [...code.matchAll(/\n([ \t]*)\S/g)].map((match) => match[1].length);
  const shared = indents.reduce((a, b) => Math.min(a, b), 200) - (/\n\s*[})\]][^\n]*$/.test(code) ? 0 : 2);
  return code.replace(new RegExp('\n[ \t]{0,' + Math.max(shared, 0) + '}', 'g'), '\n');
}

function card(site) {
  const side = (label, className, code) => element('div', className, element('small', '', label), element('pre', '', outdent(code)));
  const tags = [element('span', 'tag ' + site.status, site.status), element('span', 'tag', site.transform)];
  const reasons = site.reasons.map((reason) => element('span', reason === 'proved' ? 'tag' : 'tag risk', reason));
  const article = element(
    'article',
    'site',
    element('header', '', element('h2', '', site.file + ':' + site.line + ':' + site.column), ...tags, ...reasons),
    element('div', 'sides', side('Before', 'before', site.before), side(site.status === 'kept' ? 'Would be' : 'After', site.status === 'kept' ? 'unused' : 'after', site.after)),
    element('p', '', site.message, site.remedy ? element('code', '', ' ' + site.remedy) : ''),
  );
  article.tabIndex = -1;
  return article;
}

function showMore() {
  const cards = matching.slice(list.children.length, list.children.length + PAGE).map(card);
  list.append(...cards);
  byId('more').hidden = list.children.length === matching.length;
  byId('count').textContent = matching.length + ' of ' + sites.length + ' sites';
  return cards[0];
}

function filter() {
  const [status, transform, reason, path] = ['status', 'transform', 'reason', 'path'].map((id) => byId(id).value);
  matching = sites.filter(
    (site) =>
      (!status || site.status === status) &&
      (!transform || site.transform === transform) &&
      (!reason || site.reasons.includes(reason)) &&
      site.file.toLowerCase().includes(path.toLowerCase()),
  );
  list.replaceChildren();
  showMore();
}

document.addEventListener('input', filter);
byId('more').addEventListener('click', () => showMore().focus());
filter();
`;
