import {
  createComponent,
  createVaporApp,
  createVaporSSRApp,
  defineVaporComponent,
  nextTick,
  onErrorCaptured,
  shallowReactive,
  version,
} from 'vue';

export const scenes = Object.fromEntries(
  Object.entries(
    import.meta.glob('../../../../packages/vue/test/*.vue', { eager: true, import: 'default' }),
  ).map(([path, component]) => [/(\w+)\.vue$/.exec(path)[1], component]),
);

export const driver = {
  major: parseInt(version),

  async act(job) {
    await job();
    await nextTick();
  },

  mount(name, initial, onError) {
    const props = shallowReactive(initial);
    const container = document.body.appendChild(document.createElement('div'));
    const app = createVaporApp(
      defineVaporComponent(() => {
        onErrorCaptured((error) => (onError(error), false));
        return createComponent(scenes[name], { $: [() => props] });
      }),
    );
    app.mount(container);
    return {
      container,
      setProps: (changes) => Object.assign(props, changes),
      unmount: () => app.unmount(),
    };
  },

  hydrate(container, props) {
    const app = createVaporSSRApp(scenes.Reader, { $: [() => props] });
    app.mount(container);
    return () => app.unmount();
  },
};
