show(typeof prefs.zoom === 'undefined' ? 1 : prefs.zoom);
show(prefs.limit !== null && prefs.limit !== void 0 ? prefs.limit : 10);
show(!(prefs.limit == null) ? prefs.limit! : loose || 10);
show((prefs.limit == null ? 1 : prefs.limit) * 2);
show(order && order.note != null ? order.note : '');
