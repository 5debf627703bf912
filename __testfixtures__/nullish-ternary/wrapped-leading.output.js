export function timeout(requestOptions, connectionDefaults) {
	const isOn = requestOptions.isOn
		&& connectionDefaults.isOn;
	const timeout = requestOptions.socketTimeoutInMilliseconds
		?? connectionDefaults.socketTimeoutInMilliseconds;
	return [isOn, timeout];
}
