const { get, map } = require("lodash");
const getOr = require("lodash/fp/getOr");
const dig = require("lodash.get");

exports.a = async (load) => map(get(await load(), "rows[0]['first-name']"));
exports.b = (user) => map(getOr(null)("name")(user));
exports.c = (user) => dig(user, "tags.0").length;
