show(prefs.zoom ?? 1);
show(prefs.limit ?? 10);
show(prefs.limit ?? (loose || 10));
show((prefs.limit ?? 1) * 2);
show(order?.note ?? '');
