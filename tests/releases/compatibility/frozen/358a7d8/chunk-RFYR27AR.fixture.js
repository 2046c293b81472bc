import{a as e,m as o}from"./chunk-HJZAMU52.fixture.js";function a(r,t){return o(e(void 0,r,t))}export{a};
