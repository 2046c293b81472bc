import type { Product } from '../../../contract';
import beans from './art/beans.svg';
import carafe from './art/carafe.svg';
import dripper from './art/dripper.svg';
import grinder from './art/grinder.svg';
import kettle from './art/kettle.svg';
import mug from './art/mug.svg';

export interface Listing extends Product {
  note: string;
}

export const products: Listing[] = [
  {
    id: 'kettle',
    name: 'Gooseneck kettle',
    note: 'Steel and oak, 0.9 l',
    price: 6400,
    image: kettle,
  },
  { id: 'dripper', name: 'Clay dripper', note: 'Brews two cups', price: 2800, image: dripper },
  { id: 'grinder', name: 'Hand grinder', note: 'Conical steel burrs', price: 8900, image: grinder },
  { id: 'carafe', name: 'Glass carafe', note: 'Cork collar, 600 ml', price: 3200, image: carafe },
  { id: 'mug', name: 'Stoneware mug', note: 'Dipped in sea green', price: 1800, image: mug },
  { id: 'beans', name: 'House roast', note: 'Cocoa and plum, 250 g', price: 1250, image: beans },
];
