'use client';

import { useState } from 'react';

export function Reveal({ children }) {
  const [isOpen, setOpen] = useState(false);
  return isOpen ? <p>{children}</p> : <button onClick={() => setOpen(true)}>Reveal</button>;
}
