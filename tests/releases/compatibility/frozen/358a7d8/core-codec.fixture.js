import{c as r}from"./chunk-PPPOMWCH.fixture.js";import"./chunk-VGR6QUDI.fixture.js";import"./chunk-7QYYU6HH.fixture.js";export{r as registerClass};
