import { useStore } from '@crosstore/vue';
import { createApp, h } from 'vue';
import {
  createRouter,
  createWebHashHistory,
  createWebHistory,
  RouterLink,
  RouterView,
} from 'vue-router';
import * as stores from './stores.js';

globalThis.app = stores;

const pageOf = (title) => ({
  setup() {
    const [query, page] = [useStore(stores.query), useStore(stores.page)];
    return () => [
      h('h1', title),
      h('output', `${query.value}:${page.value}`),
      h(RouterLink, { to: '/about' }, () => 'About'),
      h(RouterLink, { to: '/vue?q=milk&page=3' }, () => 'Milk'),
    ];
  },
});

const router = createRouter({
  history: location.hash.startsWith('#/') ? createWebHashHistory() : createWebHistory(),
  routes: [
    { path: '/vue', component: pageOf('List') },
    { path: '/about', component: pageOf('About') },
  ],
});
router.beforeEach(() => !stores.shouldBlock());
router.beforeResolve((to) => void stores.routing.loads.push(new URL(to.fullPath, location).search));
stores.bindAll((url, { replace }) => (replace ? router.replace(url) : router.push(url)));
createApp(RouterView).use(router).mount('#app');
