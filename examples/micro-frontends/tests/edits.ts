import { expect } from '@crosstore/browser-kit';
import { apps, type App, type Shop } from './shop';

/**
 * Makes one edit in each app, and holds every app to a plain model of what the page must show.
 * `working` lists the apps that are on the page.
 */
export class Edits {
  kettles = 0;
  city = '';
  isDiscounted = false;

  constructor(readonly shop: Shop) {}

  async make(app: App) {
    const { shop } = this;
    if (app === 'catalogue' || app === 'cart') {
      await shop.button(`${app === 'cart' ? 'One more' : 'Add'} Gooseneck kettle`).click();
      this.kettles++;
    } else if (app === 'checkout') {
      this.city = 'Lisbon';
      await shop.field('City').fill(this.city);
    } else {
      await shop.field('Discount code').fill('BREW10');
      await shop.button('Apply').click();
      this.isDiscounted = true;
    }
  }

  async expectShown(working: readonly App[] = apps) {
    const { kettles, city } = this;
    const price = this.isDiscounted ? 57.6 : 64;
    const total = euros(kettles * price + (kettles === 1 ? 4.9 : 0));
    const texts = {
      catalogue: [euros(price), kettles && `${kettles} in cart`, `${city || 'with you'} in 3–5`],
      cart: [kettles ? euros(kettles * price) : 'Your cart is empty', city && `to ${city}`],
      checkout: [kettles ? `Place order · ${total}` : 'Place order'],
      summary: [`${kettles} item`, `Total${total}`, city],
    };
    for (const app of working) {
      for (const text of texts[app]) {
        if (text) await expect(this.shop.panel(app)).toContainText(text);
      }
    }
    if (working.includes('checkout')) await expect(this.shop.field('City')).toHaveValue(city);
  }

  /** Edits in each working app in turn, checking all of them after each edit. */
  async makeAll(working: readonly App[] = apps) {
    for (const app of working) {
      // Only the catalogue can put a first line in the cart.
      if (app === 'cart' && !this.kettles) continue;
      await this.make(app);
      await this.expectShown(working);
    }
  }
}

function euros(amount: number) {
  return `€${amount.toFixed(2)}`;
}
