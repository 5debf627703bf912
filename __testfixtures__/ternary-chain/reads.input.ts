show(order ? order.id : undefined);
show(!draft ? null : draft.note);
show(order && order.lines ? order.lines.length : 0);
show(prefs.title ? prefs.title.length : 0);
