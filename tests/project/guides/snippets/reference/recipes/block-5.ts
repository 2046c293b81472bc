import { batch, collection, computed, patch, type Readable } from '@crosstore/core';

interface TreeNode {
  id: string;
  children: readonly string[];
}

export const nodes = collection<TreeNode, string>([{ id: 'root', children: [] }], {
  key: (node) => node.id,
});

const childIds = (id: string): readonly string[] => nodes.item(id).get()?.children ?? [];
const contains = (id: string, other: string): boolean =>
  id === other || childIds(id).some((child) => contains(child, other));

export const childrenOf = (id: string): Readable<readonly string[]> => computed(() => childIds(id));

/** Puts a node, new or not, at `index` among the children of `parent`. */
export function place(id: string, parent: string, index = Infinity): void {
  if (!nodes.item(parent).get()) throw new Error(`There is no node "${parent}".`);
  if (contains(id, parent)) throw new Error(`"${id}" cannot move into itself.`);
  const from = nodes.get().find((node) => node.children.includes(id));
  batch(() => {
    if (!nodes.item(id).get()) nodes.put({ id, children: [] });
    if (from) nodes.put({ ...from, children: from.children.filter((child) => child !== id) });
    patch(nodes.item(parent), ({ children }) => ({ children: children.toSpliced(index, 0, id) }));
  });
}
