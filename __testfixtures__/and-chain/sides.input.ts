declare const one: Order | undefined, other: Order | undefined;
show((one && one.id) === (other && other.id));
show((one && one.id) === (draft && draft.id)); // kept: result
show(one && (one.ship as any)(true));
order == null || order.ship();
if (loose !== undefined && loose != null && loose.id !== null && loose.id != null) show(1);
