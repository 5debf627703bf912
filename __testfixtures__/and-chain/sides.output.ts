declare const one: Order | undefined, other: Order | undefined;
show(one?.id === other?.id);
show((one && one.id) === (draft && draft.id)); // kept: result
show(one && (one.ship as any)(true));
order?.ship();
if (loose?.id != null) show(1);
