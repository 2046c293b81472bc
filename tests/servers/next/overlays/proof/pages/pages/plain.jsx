export { Article as default } from '@/proof/views';
