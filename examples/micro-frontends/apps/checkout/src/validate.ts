import type { Details } from '../../../contract';

export type Errors = Partial<Record<'name' | 'email' | keyof Details['address'], string>>;

export function validate({ name, email, address }: Details): Errors {
  const errors: Errors = {};
  if (!name.trim()) errors.name = 'Enter your name';
  if (!/^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(email.trim())) errors.email = 'Enter a valid email';
  if (!address.street.trim()) errors.street = 'Enter your street and number';
  if (!address.postcode.trim()) errors.postcode = 'Enter your postcode';
  if (!address.city.trim()) errors.city = 'Enter your city';
  return errors;
}
