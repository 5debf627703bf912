if (process.env.HOSTS?.includes('a')) run();
if (page.console?.log(1)) run();
