export function show(application) {
	if (application.configuration?.notifications?.isEnabledForEveryone) return;
	const areNotificationsEnabled = !!application.configuration
		?.notifications.isEnabledForEveryone;
	return areNotificationsEnabled;
}
