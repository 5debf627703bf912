show(order ? order.note : 'none'); // kept: null
show(prefs.title ? prefs.title.length : -1); // kept: falsy
show(prefs.columns ? prefs.columns[0] : 'id'); // kept: null
(order ? order.ship : blank.ship)();
class Member {
  nickname!: string;
}
export const nickname = (member?: Member): string => (member ? member.nickname : ''); // kept: null
