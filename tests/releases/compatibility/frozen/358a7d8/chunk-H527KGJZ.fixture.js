function e(n){return typeof n?.then=="function"}export{e as a};
