import { expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { autorun, batch, createEvent, createStore, transaction } from '../../index';
import { createScope } from '../scope/create-scope';

const takeErrors = watchErrors();

function heardFrom({ on }) {
  const heard = [];
  on((payload) => heard.push(payload));
  return heard;
}

test('delivers every payload, repeats too, and keeps none for latecomers', () => {
  const event = createEvent();
  event.emit('early');
  const heard = heardFrom(event);
  event.emit('a');
  event.emit('a');
  expect(heard).toEqual(['a', 'a']);
});

test('a handler that was removed is not called, and one added twice is removed once', () => {
  const { emit, on } = createEvent();
  let calls = 0;
  const count = () => calls++;
  on(() => off());
  const off = on(count);
  on(count);
  emit();
  expect(calls).toBe(1);
});

test('a handler that throws stops no other, nor the emitter', () => {
  const event = createEvent();
  event.on(() => {
    throw new Error('broken');
  });
  const heard = heardFrom(event);
  event.emit(1);
  expect([heard, takeErrors()]).toEqual([[1], ['broken']]);
});

test('everybody hears events in order when a handler emits', () => {
  const event = createEvent();
  event.on((step) => step === 1 && event.emit(2));
  const heard = heardFrom(event);
  event.emit(1);
  expect(heard).toEqual([1, 2]);
});

test('an endless loop is stopped and reported', () => {
  const event = createEvent();
  event.on(event.emit);
  event.emit();
  expect(takeErrors()).toEqual([expect.stringContaining('endless loop')]);
});

test('waits for the batch of another copy, and is dropped with a failed transaction', () => {
  const event = loadCopy({ index: ['createEvent'] }).createEvent();
  const heard = heardFrom(event);
  batch(() => {
    event.emit(1);
    expect(() => transaction(() => [event.emit(2), JSON.parse('{')])).toThrow(SyntaxError);
    event.emit(3);
    expect(heard).toEqual([]);
  });
  expect(heard).toEqual([1, 3]);
});

test('an autorun that emits depends on nothing that the handlers read', () => {
  const [event, count] = [createEvent(), createStore(0)];
  const seen = [];
  event.on(() => seen.push(count.get()));
  autorun(() => event.emit());
  count.set(1);
  expect(seen).toEqual([0]);
});

test('a handler hears its own scope alone, and runs in it', () => {
  const [event, last] = [createEvent(), createStore('')];
  const scope = createScope();
  const outside = heardFrom(event);
  scope.run(() => event.on(last.set));
  batch(() => scope.run(() => event.emit('inside')));
  event.emit('outside');
  expect([outside, scope.run(last.get), last.get()]).toEqual([['outside'], 'inside', '']);
});

test('refuses a handler that is no function, before any event', () => {
  expect(() => createEvent().on('saved', () => {})).toThrow('on() takes a function');
});
