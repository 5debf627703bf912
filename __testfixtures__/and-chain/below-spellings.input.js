if (process.env.HOSTS && process.env.HOSTS.includes('a')) run();
if (page.console && page.console.log(1)) run();
