import '@crosstore/next/register';
