declare const page: { made?: object; owner?: unknown } | undefined;
declare const Kind: Function;
if (order && Array.isArray(order.lines)) show(1);
if (page && page.made instanceof Date) show(1);
if (order && (order.id === 'a' || order.id === 'b')) show(1);
if (loose.ready && order && (order.id === 'a' || order.total === 1)) show(1);
if (!order || (order.id !== 'a' && order.id !== 'b')) show(1);
if (Boolean(loose) && loose.size > 0) show(1);
if (order && (order.buyer && prefs.zoom)) show(1);
if ((prefs.zoom && order) && order.buyer) show(1);
if (loose.path && loose.path.endsWith('.js')) show(1);
if (page && page.owner instanceof Kind) show(1); // kept: compare
if (order && (order.id === 'a' || order.id !== 'b')) show(1);
if (order && order.total > 0) show(1);
if (!loose || loose.size > 0) show(1);
if (!order || !Array.isArray(order.lines)) show(1);
export const isShort = (name: string): boolean => !name || name.length < 2;
