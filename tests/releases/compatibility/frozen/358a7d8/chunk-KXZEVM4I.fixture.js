function n(e){let{message:s,name:t}=Object(e);return String(s||t||e).replace(/^Crosstore: /,"")}export{n as a};
