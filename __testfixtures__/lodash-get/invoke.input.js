import { invoke } from 'lodash';
export function close(props, event, ...rest) {
  invoke(props, 'onClose');
  invoke(props, 'onChange', { ...props, event });
  invoke(props, 'form.reset', event.target, ...rest);
  invoke(
    props,
    ['onBlur'],
    event,
    props,
  );
  invoke(props, 'onClose', event.read()); // kept: calls
  invoke(props, 'onClose', ...event); // kept: calls
  invoke(props, event);
}
