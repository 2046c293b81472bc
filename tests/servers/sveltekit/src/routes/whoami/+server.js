import { orders } from '$lib/stores.js';

export const GET = async () => new Response(await orders.settled());
