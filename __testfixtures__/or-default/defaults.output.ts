show(order ?? draft ?? blank);
show(prefs.theme ?? 'light');
show(prefs.title ?? '');
show(draft ?? blank);
