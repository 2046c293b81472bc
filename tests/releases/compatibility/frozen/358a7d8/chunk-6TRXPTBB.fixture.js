import{a as r}from"./chunk-FK5YEZ2M.fixture.js";function i(e){return r(e).flatMap(({holder:{keyOf:t,sorted:f=!1},path:l,at:o})=>t&&!l.length?[{at:o,keyOf:t,sorted:f}]:[])}export{i as a};
