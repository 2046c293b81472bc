import { route } from '@react-router/dev/routes';

export default [route('count/:value', 'count.jsx'), route('api', 'api.js')];
