'use client';

export { stores as clientStores } from './stores';
