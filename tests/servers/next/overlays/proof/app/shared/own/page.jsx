export { OwnPage as default } from '@/proof/own-page';
