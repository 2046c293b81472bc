import { CartLines } from '@/components/cart-lines';
import { GiftNote } from '@/components/gift-note';

export default function CartPage() {
  return (
    <>
      <h1>Your cart</h1>
      <CartLines />
      <GiftNote />
    </>
  );
}
