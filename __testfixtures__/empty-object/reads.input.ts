show((((loose || {}).a ?? {}).b || {})[0]);
show((order || ({} as Order)).id);
show(((loose || {}) as Order).buyer);
show((loose.a || loose.b || {}).c);
(prefs.columns || []).forEach((column) => show(column));
