import { fireEvent } from '@testing-library/svelte';

export const type = (input, value) => fireEvent.input(input, { target: { value } });
