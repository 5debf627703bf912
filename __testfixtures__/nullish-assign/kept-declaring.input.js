if (exports.plugins == null) exports.plugins = []; // kept: toolchain
class Pool {
  open() {
    if (this.cache == null) this.cache = new Map(); // kept: return-type
  }
}
exports.Pool = Pool;
if (process.env.MODE == null) process.env.MODE = 'test'; // kept: toolchain
