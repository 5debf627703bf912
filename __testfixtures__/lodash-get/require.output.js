const { map } = require("lodash");

exports.a = async (load) => map((await load())?.rows?.[0]?.["first-name"]);
exports.b = (user) => map(user?.name ?? null);
exports.c = (user) => (user?.tags?.[0]).length;
