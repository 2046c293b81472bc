// The set-up is left out on purpose.
export {};
