if (!order || !order.lines || !order.lines.length) show(1);
if (draft !== null && draft.lines != undefined && draft.lines[0]) show(2);
if (typeof prefs.columns !== 'undefined' && prefs.columns.includes('id')) show(3);
if (void 0 === order || !order.ship()) show(4);
if (loose && !!loose.ready) show(5);
