export function label(): string {
  const id = draft?.id;
  if (!id) return draft?.note || 'none';
  return id;
}
show({ ...draft?.buyer });
show(Boolean(draft?.total));
show(draft?.id === 'a');
show(draft && draft.buyer?.address); // kept: result
