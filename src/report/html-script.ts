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

// The lines lose the indentation that they share.
function excerpt(site, own) {
  const words = site.words.filter(([mark]) => mark === ' ' || mark === own);
  const whole = '\n' + site.lead + words.map(([, text]) => text).join('') + site.trail;
  const shared = [...whole.matchAll(/\n([ \t]*)\S/g)].reduce((least, match) => Math.min(least, match[1].length), 200);
  const outdent = (text) => text.replace(new RegExp('\n[ \t]{0,' + shared + '}', 'g'), '\n');
  const code = words.map(([mark, text]) => (mark === ' ' ? outdent(text) : element('mark', '', outdent(text))));
  const lead = outdent('\n' + site.lead).replace(/^\s*\n/, '');
  return element('pre', '', element('span', 'around', lead), element('span', 'code', ...code), element('span', 'around', outdent(site.trail)));
}

// A message quotes code in backticks.
const sentence = (message) => message.split(/\x60([^\x60]+)\x60/).map((part, index) => (index % 2 ? element('code', '', part) : part));

function card(site) {
  const side = (label, className, own) => element('div', className, element('small', '', label), excerpt(site, own));
  const tags = [element('span', 'tag ' + site.status, site.status), element('span', 'tag', site.transform)];
  if (site.mayBeBug) tags.unshift(element('span', 'tag risk', 'may be a bug'));
  const reasons = site.reasons.map((reason) => element('span', site.isProved ? 'tag' : 'tag risk', reason));
  const article = element(
    'article',
    'site',
    element('header', '', element('h2', '', site.file + ':' + site.line + ':' + site.column), ...tags, ...reasons),
    element('div', 'sides', side('Before', 'before', '-'), side(site.status === 'kept' ? 'Would be' : 'After', site.status === 'kept' ? 'unused' : 'after', '+')),
    element('p', '', ...sentence(site.message), ' ', site.remedy ? element('code', '', site.remedy) : ''),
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
