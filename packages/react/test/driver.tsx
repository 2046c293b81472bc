import { act, render } from '@testing-library/react';
import { createRef, version } from 'react';
import * as scenes from './scenes';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

export const driver = {
  major: parseInt(version),
  act: (job) => act(async () => void (await job())),

  mount(name, props, onError) {
    const Scene = scenes[name];
    const boundary = createRef();
    const tree = (changes) => (
      <scenes.Boundary ref={boundary} onError={onError}>
        <Scene {...props} {...changes} />
      </scenes.Boundary>
    );
    const { container, rerender, unmount } = render(tree({}));
    return {
      container,
      unmount,
      setProps: (changes) => rerender(tree(changes)),
      retry: () => boundary.current.setState({ failed: false }),
    };
  },

  hydrate: (container, props) =>
    render(<scenes.Reader {...props} />, { container, hydrate: true }).unmount,
};
