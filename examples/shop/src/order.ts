export interface Customer {
  name: string;
  address?: { city: string };
  isActive(): boolean;
}

export interface Order {
  customer?: Customer;
  coupon: { code: string } | null;
  items?: string[];
  discount?: number;
  onPaid?: (total: number) => void;
}
