// @vitest-environment jsdom
import { reset } from '@crosstore/core';
import { useStore } from '@crosstore/react';
import { act, cleanup, render, screen } from '@testing-library/react';
import { afterEach, expect, test } from 'vitest';
import { prices, total } from './prices';

const Total = () => <output>{useStore(total)}</output>;

afterEach(() => {
  cleanup();
  reset(prices);
});

test('shows the total', () => {
  render(<Total />);
  act(() => prices.set([30, 20]));
  expect(screen.getByRole('status').textContent).toBe('50');
});
