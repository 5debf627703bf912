import { invoke } from 'lodash';
export function close(props, event, ...rest) {
  props?.onClose?.();
  props?.onChange?.({ ...props, event });
  props?.form?.reset?.(event.target, ...rest);
  props?.onBlur?.(
    event,
    props,
  );
  invoke(props, 'onClose', event.read()); // kept: calls
  invoke(props, 'onClose', ...event); // kept: calls
  invoke(props, event);
}
