<nta><declaration>int n; chan go;</declaration><notes><note>none</note></notes>
<template><name>T</name><location id="a"/><branchpoint id="b" x="1" y="2"/><init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="select">i : int[0,1]</label>
<label kind="synchronisation">go!</label><label kind="assignment">n = i // first</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="select">i : int[0,1]</label>
<label kind="assignment">n -= i</label><label kind="probability">3</label></transition>
</template><system>system T;</system></nta>
