declare module 'catalogue/app' {
  export function mount(element: Element): void;
}

declare module 'cart/app' {
  export function mount(element: Element): void;
}
