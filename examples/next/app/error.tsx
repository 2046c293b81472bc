'use client';

export default function ErrorPage() {
  return (
    <main>
      <p className="error" role="alert">
        Your cart could not be loaded or changed. <a href="">Try again</a>
      </p>
    </main>
  );
}
