// What every TypeScript fixture can use.
interface Order {
  id: string;
  total: number;
  note: string | null;
  lines?: string[];
  buyer?: { address?: { city: string } };
  ship(express?: boolean): boolean;
  onPaid?: (total: number) => void;
}
declare const order: Order | undefined;
declare const draft: Order | null;
declare const blank: Order;
declare const loose: any;
declare const prefs: { zoom?: number; theme?: 'dark' | 'light'; title?: string; limit?: number | null; columns?: string[] };
declare function show(value: unknown): void;
