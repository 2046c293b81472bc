// The shop's end of the widget. It passes on the cart's lines, and nothing else that the page knows.
import { cart, fetchOrigins, syncCartWith, type Mount } from '../../../contract';
import styles from './frame.module.css';

const { widget } = await fetchOrigins();
// An iframe does not say when it fails to load. This does, and the panel then offers a retry.
await fetch(widget, { method: 'HEAD', mode: 'no-cors', cache: 'no-store' });

export const mount: Mount = (target) => {
  const frame = Object.assign(document.createElement('iframe'), {
    src: widget,
    title: 'Northside Roasters',
    className: styles.frame,
  });
  target.append(frame);
  const link = syncCartWith(cart, frame.contentWindow!, widget);
  return () => {
    link.stop();
    frame.remove();
  };
};
