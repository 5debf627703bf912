if (!order?.lines?.length) show(1);
if (draft?.lines?.[0]) show(2);
if (prefs.columns?.includes('id')) show(3);
if (!order?.ship()) show(4);
if (!!loose?.ready) show(5);
