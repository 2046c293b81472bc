import { cart } from '@shop/contracts';
import '@shop/contracts/stand-ins';
import { mount } from './app';

mount(document.querySelector('section')!);
void cart.actions.add('sample');
