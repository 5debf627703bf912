show((prefs.title || ({} as string)).length); // kept: falsy
show((loose || {}).toString);
(loose || {}).a.b = 1;
new (loose || {}).a.B();
show((prefs.columns || []).map(show));
(prefs.columns || []).forEach(loose.makeListener());
