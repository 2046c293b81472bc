export interface Origins {
  shop: string;
  widget: string;
}

/** Each side asks its own server whom to trust. An address in the URL could be set by any page. */
export async function fetchOrigins(): Promise<Origins> {
  const response = await fetch('/origins.json');
  if (!response.ok) throw new Error('There is no /origins.json. Serve the shop with `npm start`.');
  return response.json();
}
