import { expectTypeOf } from 'vitest';
import { collection, contract, createStore, liveQuery, type LiveQuery } from '../index';

type Issue = { id: number; open: boolean };
const issues = collection<Issue, number>([], { key: (issue) => issue.id });
const open = liveQuery(issues, { where: (issue) => issue.open });

expectTypeOf(open).toEqualTypeOf<LiveQuery<Issue, number>>();
expectTypeOf(liveQuery(open, { compare: (a, b) => a.id - b.id })).toEqualTypeOf(open);

const theirs = contract<readonly Issue[]>('issues@1', { fallback: [], key: (issue) => issue.id });
expectTypeOf(liveQuery(theirs).get()).toEqualTypeOf<readonly Issue[]>();

// @ts-expect-error A plain array has no keys.
liveQuery(createStore<Issue[]>([]));
