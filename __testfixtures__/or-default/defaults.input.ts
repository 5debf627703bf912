show(order || draft || blank);
show(prefs.theme || 'light');
show(prefs.title || '');
show(draft ? draft : blank);
export class Cart {
  #lines?: string[];
  lines = (): string[] => this.#lines || [];
}
