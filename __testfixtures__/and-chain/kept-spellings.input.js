if (process.env && process.env.API) run(); // kept: toolchain
if (import.meta.env && import.meta.env.MODE === 'a') run(); // kept: toolchain
module.hot && module.hot.accept(); // kept: toolchain
require && require('./a'); // kept: falsy, toolchain
eval && eval('a'); // kept: falsy, toolchain
window.console && window.console.log(1); // kept: toolchain
