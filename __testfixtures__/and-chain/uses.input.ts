export function label(): string {
  const id = draft && draft.id;
  if (!id) return (draft && draft.note) || 'none';
  return id;
}
show({ ...(draft && draft.buyer) });
show(Boolean(draft && draft.total));
show((draft && draft.id) === 'a');
show(draft && draft.buyer && draft.buyer.address); // kept: result
