// Runs in the browser.
import { createApp, h, nextTick } from 'vue';
import { measureList } from '../support/list.js';
import { contenders } from './contenders.js';

export const names = Object.keys(contenders);

export function measure(name) {
  return measureList((rows, list, onRender) => {
    const { useRow, edit } = contenders[name](rows);
    const Row = {
      props: ['id'],
      setup(props) {
        const row = useRow(props.id);
        return () => {
          onRender();
          return h('li', row.value.text);
        };
      },
    };
    createApp(() => rows.map(({ id }) => h(Row, { id, key: id }))).mount(list);
    return (row) => {
      edit(row);
      return nextTick();
    };
  });
}
