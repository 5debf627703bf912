export function timeouts(requestOptions, connectionDefaults) {
  const socketTimeoutInMilliseconds =
    requestOptions.socketTimeoutInMilliseconds ??
    connectionDefaults.socketTimeoutInMilliseconds;
  const retries = requestOptions.retries ?? 3;
  return requestOptions.connectTimeoutInMilliseconds ??
    connectionDefaults.timeoutOf(socketTimeoutInMilliseconds, retries);
}
