show(order?.buyer?.address?.city);
show(order?.id.length);
order?.onPaid?.(loose?.total);
show(loose?.a?.[prefs.zoom!]?.<string>());
show(order?.buyer?.address);
show((order?.buyer as { address: string })?.address);
show(order?.id);
