import '@shop/contracts/stand-ins';
import { mount } from './app';

mount(document.querySelector('section')!);
