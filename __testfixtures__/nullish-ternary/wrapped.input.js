export function timeouts(requestOptions, connectionDefaults) {
  const socketTimeoutInMilliseconds =
    requestOptions.socketTimeoutInMilliseconds != null
      ? requestOptions.socketTimeoutInMilliseconds
      : connectionDefaults.socketTimeoutInMilliseconds;
  const retries = requestOptions.retries != null
    ? requestOptions.retries
    : 3;
  return requestOptions.connectTimeoutInMilliseconds != null
    ? requestOptions.connectTimeoutInMilliseconds
    : connectionDefaults.timeoutOf(socketTimeoutInMilliseconds, retries);
}
