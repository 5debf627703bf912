export function show(application) {
	if (application.configuration
		&& application.configuration.notifications
		&& application.configuration.notifications.isEnabledForEveryone) return;
	const areNotificationsEnabled = !!(application.configuration
		&& application.configuration.notifications.isEnabledForEveryone);
	return areNotificationsEnabled;
}
