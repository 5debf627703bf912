show(order || undefined);
show(draft || null);
show(Object.keys(loose) || []);
show(loose.lines.map(String) || []);
show(draft ?? undefined);
