export const teas = [
  { id: 'sencha', name: 'Sencha', price: 9 },
  { id: 'assam', name: 'Assam', price: 7 },
  { id: 'oolong', name: 'Oolong', price: 12 },
];
