// The file passes false to each of these, or sets the guard from a test.
export const dialog = {
  open(done) {
    done && done(); // kept: falsy
  },
  close: function (done) {
    done && done(); // kept: falsy
  },
};
dialog.open(false);
dialog.close(false);
export function Shape(ready) {
  ready && ready(); // kept: falsy
}
Shape.prototype.draw = function (done) {
  done && done(); // kept: falsy
};
new Shape(false).draw(false);
class Base {
  constructor(ready) {
    ready && ready(); // kept: falsy
    this.#start(false);
  }
  #start(done) {
    done && done(); // kept: falsy
  }
}
export class Quiet extends Base {
  constructor() {
    super(false);
  }
}
function forwarded(done) {
  done && done(); // kept: falsy
}
forwarded.call(null, false);
export function fromTests(page) {
  const menu = page.path.startsWith('/admin') && page.menu;
  menu && menu.show(); // kept: falsy
  const editor = page.canEdit() && page.editor;
  editor && editor.show(); // kept: falsy
  const banner = page.promoted && page.banner;
  banner && banner.show(); // kept: falsy
}
export function fromSwitch(page) {
  switch (page.footer) {
    case false:
      page.shrink();
  }
  page.footer && page.footer.show(); // kept: falsy
}
export function savedAndRestored(page, draw) {
  page.cursor && page.cursor.hide(); // kept: falsy
  const saved = page.cursor;
  page.cursor = false;
  draw();
  page.cursor = saved;
  saved && saved.show(); // kept: falsy
}
